% FlatZinc has only flat arrays that count from 1, so these take the shape as further arguments.
predicate cnfkit_table(array[int] of var int: x, array[int] of int: rows);
predicate cnfkit_table_reif(array[int] of var int: x, array[int] of int: rows, var bool: holds);
predicate cnfkit_circuit(array[int] of var int: successors, int: first, int: may_skip);
predicate cnfkit_inverse(array[int] of var int: f, array[int] of var int: g, int: first_f, int: first_g);
predicate cnfkit_regular(array[int] of var int: word, int: letters, array[int] of int: transitions,
                         int: start, set of int: accepting);
