# SPDX-License-Identifier: GPL-2.0
#
# Finds the blocks of commands in Markdown, reStructuredText and manual pages: see
# find_blocks in docs.sh. A block holds commands if its language is a shell's. One with
# no language does if a line starts with a prompt, or with a program that the manual uses.
# A table that starts with a rule of = signs does not.

BEGIN {
	programs = "alpstore|cat|cc|cd|dd|echo|export|make|modprobe|mt|mt-alp|mtx|sg_[a-z]+"
	programs = programs "|stenc|sudo|systemctl|tapesim|tar|(qemu-test|scripts)/[a-z/.-]+"
	command = "^([#$]|" programs ")( |$)"
}

function begin_block(its_language) {
	inside = 1
	language = its_language
	text = ""
	indent = 0
	has_command = 0
}

function add_line(line) {
	if (text == "" && line == "")
		return
	if (text == "")
		first = line
	if (line ~ command && first !~ /^===/)
		has_command = 1
	text = text line "\n"
}

function end_block(file) {
	if (inside && (language ~ /^(sh|bash|console)$/ || (language == "" && has_command))) {
		file = dir "/" ++count
		printf "%s", text >file
		close(file)
		sub(/^[#$] /, "", first)
		print file "\t" page ": " first
	}
	inside = 0
}

function margin(line) {
	return match(line, /[^ ]/) - 1
}

FNR == 1 {
	end_block()
	page = FILENAME
	sub(/.*\//, "", page)
}

page ~ /\.md$/ {
	if (/^```/ && inside)
		end_block()
	else if (/^```/)
		begin_block(substr($0, 4))
	else if (inside)
		add_line($0)
}

page ~ /\.[1-8]$/ {
	if (/^\.EX/) {
		begin_block("")
	} else if (/^\.EE/) {
		end_block()
	} else if (inside) {
		gsub(/\\-/, "-")
		gsub(/\\\(aq/, "'")
		gsub(/\\&/, "")
		gsub(/\\e/, "\\\\")
		add_line($0)
	}
}

page ~ /\.rst$/ {
	if (inside && NF && margin($0) <= outer)
		end_block()
	if (inside) {
		if (text == "" && /^ +:[a-z-]+:/)
			next
		if (NF && !indent)
			indent = margin($0)
		add_line(substr($0, indent + 1))
	} else if (/^ *\.\. code-block::/ || (/::$/ && !/^ *\.\. /)) {
		outer = margin($0)
		begin_block(/code-block::/ ? $3 : "")
	}
}

END {
	end_block()
}
