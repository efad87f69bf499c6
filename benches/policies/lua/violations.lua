local sub = string.sub
local required_labels = { "app", "team", "tier" }

return function(deployment)
  local found, processes = {}, deployment.processes
  if deployment.replicas < 2 then found[1] = "replicas is " .. deployment.replicas .. ", below 2" end
  for i = 1, #required_labels do
    local label = required_labels[i]
    if not deployment.labels[label] then found[#found + 1] = "label " .. label .. " is missing" end
  end
  for i = 1, #processes do
    local process = processes[i]
    if sub(process.image, -7) == ":latest" then
      found[#found + 1] = process.name .. " uses the unpinned image " .. process.image
    end
    if process.millicores > 2000 then
      found[#found + 1] = process.name .. " asks for " .. process.millicores .. " millicores"
    end
  end
  return found
end
