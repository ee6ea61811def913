include "cnfkit.mzn";
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  if length(f) * length(g) = 0 then length(f) = length(g)
  else cnfkit_inverse(f, g, min(index_set(f)), min(index_set(g))) endif;
