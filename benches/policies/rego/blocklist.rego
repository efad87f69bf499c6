package policy

default result := false

result if input.domain in data.table
