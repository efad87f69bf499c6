local sub = string.sub

local function acceptable(container)
  if sub(container.image, 1, 17) ~= "registry.example/" then return false end
  local security, limit, ports = container.security, container.memory_limit, container.ports
  if security and (security.privileged or security.user == 0) then return false end
  if not limit or limit > 4096 then return false end
  for i = 1, #ports do
    if (ports[i].host_port or 1024) < 1024 then return false end
  end
  return true
end

return function(pod)
  if pod.host_network then return false end
  local containers = pod.containers
  for i = 1, #containers do
    if not acceptable(containers[i]) then return false end
  end
  return true
end
