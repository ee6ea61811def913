include "cnfkit.mzn";
predicate fzn_circuit(array[int] of var int: x) =
  if length(x) < 2 then length(x) = 0 else cnfkit_circuit(x, min(index_set(x)), 0) endif;
