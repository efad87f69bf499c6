return function(numbers)
  local total = 0
  for i = 1, #numbers do
    local n = numbers[i]
    if n % 2 == 0 then total = total + n * n end
  end
  return total
end
