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
