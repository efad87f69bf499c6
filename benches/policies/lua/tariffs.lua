local tariffs = ...

return function(parcel)
  local services = tariffs[parcel.country]
  local bands = services and services[parcel.service]
  if not bands then return 0 end
  for i = 1, #bands do
    local band = bands[i]
    if parcel.grams >= band.from and parcel.grams < band.below then return band.cents end
  end
  return 0
end
