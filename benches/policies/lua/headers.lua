local sub = string.sub

return function(request)
  if sub(request.headers.authorization or "", 1, 7) ~= "Bearer " then return 401 end
  if request.method == "POST" and request.headers["content-type"] ~= "application/json" then return 415 end
  return 200
end
