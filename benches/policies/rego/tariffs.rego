package policy

default result := 0

result := band.cents if {
	some band in data.table[input.country][input.service]
	input.grams >= band.from
	input.grams < band.below
}
