local failures, country = failures, country

return function(login)
  local failed, origin = failures(login.user), country(login.address)
  if failed >= 5 then return 429 end
  if origin == "unknown" then return 403 end
  if not login.second_factor and (origin ~= login.home or failed >= 3) then return 401 end
  return 200
end
