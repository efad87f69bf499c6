package policy

replicas := [sprintf("replicas is %d, below 2", [input.replicas]) | input.replicas < 2]

labels := [sprintf("label %s is missing", [label]) |
	some label in ["app", "team", "tier"]
	not input.labels[label]
]

processes := [message |
	some p in input.processes
	unpinned := [sprintf("%s uses the unpinned image %s", [p.name, p.image]) | endswith(p.image, ":latest")]
	greedy := [sprintf("%s asks for %d millicores", [p.name, p.millicores]) | p.millicores > 2000]
	some message in array.concat(unpinned, greedy)
]

result := array.concat(replicas, array.concat(labels, processes))
