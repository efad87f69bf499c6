local byte, find, gsub, sub, upper = string.byte, string.find, string.gsub, string.sub, string.upper
local SPACE = byte(" ")

-- Splits and trims without patterns, which LuaJIT does not compile.
return function(text)
  local names, count, start = {}, 0, 1
  while start <= #text do
    local comma = find(text, ",", start, true) or #text + 1
    local first, last = start, comma - 1
    while byte(text, first) == SPACE do first = first + 1 end
    while byte(text, last) == SPACE do last = last - 1 end
    local path = sub(text, first, last)
    if sub(path, 1, 5) == "/api/" then
      count = count + 1
      names[count] = upper((gsub(path, "/", "_")))
    end
    start = comma + 1
  end
  return table.concat(names, "\n")
end
