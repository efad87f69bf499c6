local sub = string.sub

return function(method, path, country, port, score)
  if country == "KP" or country == "IR" or score > 90 then return 403 end
  if port ~= 443 and port ~= 80 and port ~= 8443 then return 421 end
  if sub(path, 1, 6) == "/admin" and (country ~= "NL" or score > 20) then return 401 end
  if (method == "POST" or method == "PUT") and score >= 60 then return 429 end
  if method == "TRACE" or path == "/.env" then return 405 end
  return 200
end
