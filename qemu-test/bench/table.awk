# SPDX-License-Identifier: GPL-2.0
#
# Turn the samples of measure.sh into a reStructuredText table: the median of each
# side, and the median and quartiles of the ratios within a round.

function quantile(values, title, count, share,    sorted, place, i, j) {
	for (i = 1; i <= count; i++) {
		for (j = i; j > 1 && sorted[j - 1] > values[title, i]; j--)
			sorted[j] = sorted[j - 1]
		sorted[j] = values[title, i]
	}
	place = 1 + share * (count - 1)
	i = int(place)
	return sorted[i] + (place - i) * (sorted[i + 1] - sorted[i])
}

function figure(value) {
	if (value >= 100 || value == int(value))
		return sprintf("%.0f", value)
	return sprintf(value >= 10 ? "%.1f" : "%.2f", value)
}

function verdict(target, own, ratio,    word, words, value, operator, met) {
	words = split(target, word, " ")
	if (words == 1)
		return ""
	value = words == 3 ? own : ratio
	operator = word[words - 1]
	met = operator ~ /</ ? value < word[words] + 0 : value > word[words] + 0
	return met || (operator ~ /=/ && value == word[words] + 0) ? "yes" : "no"
}

function line(what, left, right, ratio, spread, target, met,    text) {
	text = sprintf("%-46s %6s %6s %6s %-11s %-10s %s", what, left, right, ratio, spread,
		       target, met)
	sub(/ +$/, "", text)
	print text
}

function rule() {
	line("==============================================", "======", "======", "======",
	     "===========", "==========", "===")
}

function row(title,    n, own, ratio, spread) {
	n = rounds[title]
	own = quantile(ours, title, n, 0.5)
	ratio = quantile(ratios, title, n, 0.5)
	if (n > 1 && target[title] !~ /first/)
		spread = sprintf("%.2f-%.2f", quantile(ratios, title, n, 0.25),
				 quantile(ratios, title, n, 0.75))
	line(title, figure(own), figure(quantile(beside, title, n, 0.5)),
	     target[title] ~ /first/ ? "" : sprintf("%.3f", ratio), spread,
	     target[title] == "-" ? "" : target[title], verdict(target[title], own, ratio))
}

BEGIN { FS = "\t" }

{
	if (!rounds[$1]++)
		titles[++rows] = $1
	target[$1] = $2
	ours[$1, rounds[$1]] = $3 + 0
	beside[$1, rounds[$1]] = $4 + 0
	ratios[$1, rounds[$1]] = $4 + 0 ? $3 / $4 : 0
}

$3 == "" || $4 == "" {
	print "a measurement failed: " $1 >"/dev/stderr"
	failed = 1
}

END {
	if (failed || !rows)
		exit failed
	rule()
	line("What: first / second, unit", "First", "Second", "Ratio", "Quartiles", "Target", "Met")
	rule()
	for (r = 1; r <= rows; r++)
		row(titles[r])
	rule()
}
