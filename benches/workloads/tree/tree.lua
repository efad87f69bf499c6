local function build(depth, value)
  if depth <= 0 then return false end
  return { value, build(depth - 1, 2 * value), (build(depth - 1, 2 * value + 1)) }
end

local function total(tree)
  if not tree then return 0 end
  return tree[1] + total(tree[2]) + total(tree[3])
end

return function(depth)
  return total(build(depth, 1))
end
