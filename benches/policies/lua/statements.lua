local find, sub = string.find, string.sub

local function starts(text, prefix)
  return sub(text, 1, #prefix) == prefix
end

-- Plain searches, as LuaJIT does not compile patterns.
return function(operation)
  local team, action, resource = operation.team, operation.action, operation.resource
  local allowed = (starts(action, "storage:Get") or starts(action, "storage:List")) and starts(resource, "bucket/public/")
    or team == "data" and starts(action, "storage:") and starts(resource, "bucket/") and find(resource, "/reports/", 8, true) ~= nil
    or team == "web" and (action == "queue:Send" or action == "queue:Receive") and starts(resource, "queue/web-")
    or team == "ops"
  return allowed
    and not (find(action, ":Delete", 1, true) and find(resource, "/audit/", 1, true))
    and not (starts(action, "storage:Put") and sub(resource, -4) == ".exe")
end
