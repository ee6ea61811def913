include "cnfkit.mzn";
predicate fzn_regular(array[int] of var int: word, int: states, int: letters,
                      array[int, int] of int: transitions, int: start, set of int: accepting) =
  cnfkit_regular(word, letters, array1d(transitions), start, accepting);
