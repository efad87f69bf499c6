package policy

default result := false

result if {
	account := data.table[input.payer]
	not account.frozen
	input.cents <= account.limit
}
