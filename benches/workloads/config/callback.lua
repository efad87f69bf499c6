return function(count, add_service)
  for index = 0, count - 1 do
    local region = index % 2 == 0 and "eu-west" or "us-east"
    add_service("service-" .. index, region, 8000 + index, 1 + index % 3, index % 10 == 0)
  end
end
