package policy

allowance := input.plan.credits if {
	input.plan.credits
} else := 1000 + (250 * min([input.plan.seats, 20])) if {
	input.plan.seats
} else := 500

used := sum([cost |
	some job in input.jobs
	job.billable
	cost := job.cores * ceil(job.seconds / 60)
])

result := max([0, allowance - used])
