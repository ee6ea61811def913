include "cnfkit.mzn";
predicate fzn_subcircuit(array[int] of var int: x) =
  if length(x) = 0 then true else cnfkit_circuit(x, min(index_set(x)), 1) endif;
