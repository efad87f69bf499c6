local find, sub = string.find, string.sub
local health, list_users, create_user = { "Health" }, { "ListUsers" }, { "CreateUser" }
local asset, not_found = { "Asset" }, { "NotFound" }

local function with_id(route, text)
  local id = tonumber(text)
  return id and { route, id } or not_found
end

-- Plain searches, as LuaJIT does not compile patterns.
return function(call)
  local path = call.path
  if call.method == "POST" and path == "/users" then return create_user end
  if call.method ~= "GET" then return not_found end
  if path == "/health" then return health end
  if path == "/users" then return list_users end
  if sub(path, 1, 7) == "/users/" then
    local slash = find(path, "/", 8, true)
    if not slash then return with_id("ShowUser", sub(path, 8)) end
    if sub(path, slash) == "/orders" then return with_id("UserOrders", sub(path, 8, slash - 1)) end
  end
  if path == "/static" or sub(path, 1, 8) == "/static/" then return asset end
  return not_found
end
