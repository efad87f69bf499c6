//! Filtering, scoring and choosing the best.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Node {
    name: String,
    zone: String,
    cpu: i64,
    memory: i64,
    taints: Vec<String>,
}

pub struct Task {
    cpu: i64,
    memory: i64,
    zone: String,
    tolerates: Vec<String>,
    nodes: Vec<Node>,
}

picky_modules! {
    #[bind(Node = Node, Task = Task)]
    mod = "policies/placement.picky";
}

const ZONES: &[&str] = &["west-a", "west-b", "west-c"];
const TAINTS: &[&str] = &["gpu", "spot", "draining"];

pub struct Placement;

impl Policy for Placement {
    const NAME: &str = "placement";
    type Input = Task;
    type Output = Option<String>;

    fn input(random: &mut Random) -> Task {
        let node = |random: &mut Random| Node {
            name: format!("node-{}", random.below(1_000)),
            zone: random.text(ZONES),
            cpu: random.below(8_000),
            memory: random.below(32_768),
            taints: random.subset(TAINTS, 6),
        };
        Task {
            cpu: random.below(3_000),
            memory: random.below(8_192),
            zone: random.text(ZONES),
            tolerates: random.subset(TAINTS, 3),
            nodes: random.several(16, node),
        }
    }

    fn rust(task: &Task) -> Option<String> {
        let fits = |node: &&Node| {
            node.cpu >= task.cpu
                && node.memory >= task.memory
                && node.taints.iter().all(|taint| task.tolerates.contains(taint))
        };
        let score = |node: &Node| {
            (node.cpu - task.cpu) / 100
                + (node.memory - task.memory) / 256
                + if node.zone == task.zone { 25 } else { 0 }
        };
        task.nodes.iter().filter(fits).min_by_key(|node| -score(node)).map(|node| node.name.clone())
    }

    call_picky!(|task| rules::place(task));
}
