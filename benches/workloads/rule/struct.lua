local sub = string.sub

-- Each field read calls the host, so none is read twice.
return function(r)
  local country, score = r.country, r.score
  if country == "KP" or country == "IR" or score > 90 then return 403 end
  local port = r.port
  if port ~= 443 and port ~= 80 and port ~= 8443 then return 421 end
  local path = r.path
  if sub(path, 1, 6) == "/admin" and (country ~= "NL" or score > 20) then return 401 end
  local method = r.method
  if (method == "POST" or method == "PUT") and score >= 60 then return 429 end
  if method == "TRACE" or path == "/.env" then return 405 end
  return 200
end
