//! Strongly connected components, for definitions and datatypes that refer to one another.

use crate::compiler::order::Arrange;

/// Returns the components of a graph, each sorted, with every component after those that it points to.
/// Unrelated nodes keep their order.
///
/// This is Tarjan's algorithm on an explicit stack, as a chain of definitions can be very long.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For a node on `open`: the least height in `open` that it is known to reach.
    let mut low = vec![UNSEEN; edges.len()];
    let (mut open, mut path, mut found) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..edges.len() {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, height, next)) = path.last_mut() else { break };
            match edges[*node].get(*next) {
                Some(&target) if low[target] == UNSEEN => entering = Some(target),
                Some(&target) => {
                    low[*node] = low[*node].min(low[target]);
                    *next += 1;
                }
                None => {
                    if low[*node] == *height {
                        let mut component = open.split_off(*height - 1);
                        component.iter().for_each(|&member| low[member] = DONE);
                        component.arrange();
                        found.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}

/// Whether a component holds a cycle.
pub fn is_cyclic(component: &[usize], edges: &[Vec<usize>]) -> bool {
    component.len() > 1 || edges[component[0]].contains(&component[0])
}

#[cfg(test)]
mod tests {
    use super::components;

    #[test]
    fn a_component_follows_what_it_points_to() {
        let edges = [vec![2], vec![], vec![3, 1], vec![2], vec![4]];
        assert_eq!(components(&edges), [vec![1], vec![2, 3], vec![0], vec![4]]);
    }
}
