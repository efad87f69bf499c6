local floor, max, min = math.floor, math.max, math.min

return function(tenant)
  local plan, jobs = tenant.plan, tenant.jobs
  local left = plan.credits or plan.seats and 1000 + 250 * min(plan.seats, 20) or 500
  for i = 1, #jobs do
    local job = jobs[i]
    if job.billable then left = left - job.cores * floor((job.seconds + 59) / 60) end
  end
  return max(0, left)
end
