local markets = { NL = true, BE = true, DE = true, FR = true, DK = true, SE = true, NO = true, FI = true }

return function(visitor)
  local segments = visitor.segments
  if segments["opted-out"] then return false end
  if segments.staff or segments.beta or segments.partner then return true end
  return markets[visitor.country] == true and visitor.build >= 420 and visitor.id % 100 < 35
end
