local gmatch, gsub, sub, upper = string.gmatch, string.gsub, string.sub, string.upper

return function(text)
  local names, count = {}, 0
  -- One pattern both splits and trims, as no path holds a space.
  for path in gmatch(text, "[^, ]+") do
    if sub(path, 1, 5) == "/api/" then
      count = count + 1
      names[count] = upper((gsub(path, "/", "_")))
    end
  end
  return table.concat(names, "\n")
end
