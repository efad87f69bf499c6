//! The programs in `examples/config` and `examples/manifests`.

use std::process::Command;

use crate::support::{BINARY, Outcome, assert_generated, repository};

const RULES: &str = "--assert ../manifests/rules.picky --input-format yaml-stream --input";

fn run(arguments: &str, stdin: &str) -> Outcome {
    let mut command = Command::new(BINARY);
    command.arg("run").args(arguments.split(' ')).current_dir(repository().join("examples/config"));
    Outcome::of(&mut command, stdin)
}

/// Checks the YAML against the file in `generated`, and against the JSON. Returns it as data.
fn generate(name: &str, arguments: &str) -> serde_json::Value {
    let [yaml, json] =
        ["yaml", "json"].map(|format| run(&format!("--format {format} {arguments}"), "").text());
    assert_generated(&format!("examples/config/generated/{name}.yaml"), &yaml);
    let data = yaml_serde::from_str(&yaml).unwrap();
    assert_eq!(data, serde_json::from_str::<serde_json::Value>(&json).unwrap());
    data
}

#[test]
fn each_environment_gets_a_deployment_and_a_service_that_selects_its_pods() {
    for (name, replicas) in [("development", 1), ("staging", 2), ("production", 6)] {
        let arguments = format!("--format yaml-stream --input environments/{name}.yaml storefront.picky");
        let stream = run(&arguments, "").text();
        assert_generated(&format!("examples/config/generated/{name}.yaml"), &stream);
        let objects: Vec<serde_json::Value> =
            stream.split("---\n").skip(1).map(|document| yaml_serde::from_str(document).unwrap()).collect();
        assert_eq!(
            objects.iter().map(|object| &object["kind"]).collect::<Vec<_>>(),
            ["Deployment", "Service"]
        );
        let (deployment, service) = (&objects[0]["spec"], &objects[1]["spec"]);
        assert_eq!(run(&format!("{RULES} -"), &stream).text(), "{list}\n");
        assert_eq!(deployment["replicas"], replicas);
        assert_eq!(deployment["template"]["metadata"]["labels"], service["selector"]);
    }
}

#[test]
fn the_rules_name_each_object_that_breaks_them() {
    let files = "../manifests/cluster/metrics.yaml ../manifests/cluster/web.yaml";
    let outcome = run(&format!("--format json {RULES} {files}"), "");
    let expected = serde_json::json!({
        "../manifests/cluster/metrics.yaml": [
            "DaemonSet collector: it uses the host's network",
            "DaemonSet collector: the image of agent is not pinned",
            "Service dashboard: it opens a port on every node",
        ],
        "../manifests/cluster/web.yaml": [],
    });
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(1), ""));
    assert_eq!(serde_json::from_str::<serde_json::Value>(&outcome.stdout).unwrap(), expected);
}

#[test]
fn the_rules_mark_the_line_of_each_violation() {
    let files = "../manifests/cluster ../../tests/files/pod.yaml ../../tests/files/kind-list.yaml";
    let expected = [
        ("jobs.yaml,line=19", "CronJob backup: mount is privileged"),
        ("jobs.yaml,line=16", "CronJob backup: mount has no memory limit"),
        ("metrics.yaml,line=15", "DaemonSet collector: it uses the host's network"),
        ("metrics.yaml,line=18", "DaemonSet collector: the image of agent is not pinned"),
        ("metrics.yaml,line=27", "Service dashboard: it opens a port on every node"),
        ("pod.yaml,line=4", "Pod p: it uses the host's network"),
        ("pod.yaml,line=5", "Pod p: the image of c is not pinned"),
        ("pod.yaml,line=5", "Pod p: c has no memory limit"),
        ("kind-list.yaml,line=6", "Service s: it opens a port on every node"),
    ];
    for reading in ["--each", "--input-format yaml-stream"] {
        let marks =
            run(&format!("--assert --report github ../manifests/rules.picky {reading} --input {files}"), "")
                .violations();
        assert_eq!(marks.lines().count(), expected.len(), "{marks}");
        for (mark, (place, message)) in marks.lines().zip(expected) {
            assert!(
                mark.contains(&format!("/{place},")) && mark.ends_with(&format!("::{message}")),
                "{mark}"
            );
        }
    }
}

#[test]
fn the_rules_reach_the_pod_of_every_kind_of_workload() {
    let pod = "spec: {hostPID: true, containers: []}";
    let templated = format!("spec: {{template: {{{pod}}}}}");
    let kinds = ["Deployment", "StatefulSet", "DaemonSet", "ReplicaSet", "ReplicationController", "Job"];
    let others = [
        ("Pod", pod.to_owned()),
        ("PodTemplate", format!("template: {{{pod}}}")),
        ("CronJob", format!("spec: {{jobTemplate: {{{templated}}}}}")),
    ];
    for (kind, rest) in kinds.map(|kind| (kind, templated.clone())).into_iter().chain(others) {
        let list = format!("{{kind: List, items: [{{kind: {kind}, metadata: {{name: a}}, {rest}}}]}}");
        let expected = format!("{{list \"{kind} a: it can reach the host's processes\"}}\n");
        assert_eq!(run(&format!("{RULES} -"), &list).violations(), expected);
    }
    let pods = format!("{{kind: PodList, items: [{{{pod}}}]}}");
    assert!(run(&format!("{RULES} -"), &pods).violations().contains("the host's processes"));
    let pod =
        "{kind: Pod, spec: {containers: [{name: a, image: 'a:1', securityContext: {privileged: yes}}]}}";
    run(&format!("{RULES} -"), pod).fails("input", "privileged`: expected");
}

#[test]
fn production_refuses_a_single_replica() {
    let input = r#"{"tier": "production", "version": "1"}"#;
    run("--input - --format yaml storefront.picky", input).fails("failure", "at least 2 replicas");
}

#[test]
fn the_workflow_has_its_matrix() {
    let workflow = generate("ci", "ci.picky");
    let builds = workflow["jobs"]["test"]["strategy"]["matrix"]["include"].as_array().unwrap();
    assert_eq!((builds.len(), &builds[0]["rust"]), (8, &"1.90".into()));
}

#[test]
fn rust_reads_the_workflow_as_the_command_line_exports_it() {
    let read: serde_json::Value = picky::from_path(repository().join("examples/config/ci.picky")).unwrap();
    assert_eq!(
        read,
        serde_json::from_str::<serde_json::Value>(&run("--format json ci.picky", "").text()).unwrap()
    );
}
