fn sum_even_squares(numbers) {
    let total = 0;
    for n in numbers {
        if n % 2 == 0 { total += n * n; }
    }
    total
}
