return function(count)
  local services = {}
  for index = 0, count - 1 do
    services[index + 1] = {
      name = "service-" .. index,
      region = index % 2 == 0 and "eu-west" or "us-east",
      port = 8000 + index,
      replicas = 1 + index % 3,
      public = index % 10 == 0,
    }
  end
  return services
end
