fn build(depth, value) {
    if depth <= 0 { () } else { [value, build(depth - 1, 2 * value), build(depth - 1, 2 * value + 1)] }
}

// A method, because an argument would be a deep copy of the subtree.
fn total() {
    if this == () { 0 } else { this[0] + this[1].total() + this[2].total() }
}

fn tree_sum(depth) {
    build(depth, 1).total()
}
