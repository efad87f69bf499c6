def build(depth, value):
    if depth <= 0:
        return None
    return (value, build(depth - 1, 2 * value), build(depth - 1, 2 * value + 1))

def total(tree):
    if tree == None:
        return 0
    value, left, right = tree
    return value + total(left) + total(right)

def tree_sum(depth):
    return total(build(depth, 1))
