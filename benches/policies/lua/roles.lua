local function contains(list, wanted)
  for i = 1, #list do
    if list[i] == wanted then return true end
  end
  return false
end

local function in_any(user, groups)
  local own = user.groups
  for i = 1, #own do
    if contains(groups, own[i]) then return true end
  end
  return false
end

return function(access)
  local user, document = access.user, access.document
  if contains(user.roles, "suspended") then return false end
  if contains(user.roles, "admin") or user.name == document.owner then return true end
  if access.action == "read" then return contains(user.roles, "auditor") or in_any(user, document.readers) end
  return access.action == "write" and contains(user.roles, "editor") and in_any(user, document.writers)
end
