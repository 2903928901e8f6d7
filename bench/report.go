package main

import (
	"fmt"
	"log"
	"strings"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// english groups digits.
var english = message.NewPrinter(language.English)

// figure is a measured number, and how it is shown.
type figure struct {
	value float64
	text  string
}

func perSecond(rate float64) figure { return figure{rate, english.Sprintf("%.0f req/s", rate)} }

func count(n int) figure { return figure{float64(n), english.Sprint(n)} }

func megabytes(bytes int64) figure {
	return figure{float64(bytes), english.Sprintf("%.0f MB", float64(bytes)/1e6)}
}

func elapsed(d time.Duration) figure {
	if d >= time.Second {
		return figure{d.Seconds(), english.Sprintf("%.1f s", d.Seconds())}
	}
	return figure{d.Seconds(), fmt.Sprintf("%.3g ms", d.Seconds()*1000)}
}

func times(ratio float64) figure { return figure{ratio, fmt.Sprintf("%.2f×", ratio)} }

// of says whose figure it is.
func (f figure) of(format string, args ...any) figure {
	f.text += " (" + english.Sprintf(format, args...) + ")"
	return f
}

type target struct {
	text  string
	isMet func(value float64) bool
}

func atLeast(bound figure) target {
	return target{"≥ " + bound.text, func(value float64) bool { return value >= bound.value }}
}

func atMost(bound figure) target {
	return target{"≤ " + bound.text, func(value float64) bool { return value <= bound.value }}
}

func under(bound figure) target {
	return target{"< " + bound.text, func(value float64) bool { return value < bound.value }}
}

// report is the table of results, under notes on how they came about.
type report struct {
	notes, rows []string
}

// judge holds a figure to a target.
func (r *report) judge(work string, measured figure, want target) {
	r.add(want.isMet(measured.value), work, measured.text, "", "", want.text)
}

// compare holds the ratio of two figures to a target.
func (r *report) compare(work string, measured, against figure, want target) {
	ratio := times(measured.value / against.value)
	// A zero means that a side never answered, and then the ratio says nothing.
	isMet := measured.value > 0 && against.value > 0 && want.isMet(ratio.value)
	r.add(isMet, work, measured.text, against.text, ratio.text, want.text)
}

func (r *report) add(isMet bool, cells ...string) {
	verdict := "**missed**"
	if isMet {
		verdict = "met"
	}
	row := "| " + strings.Join(append(cells, verdict), " | ") + " |"
	log.Print(row)
	r.rows = append(r.rows, row)
}

func (r *report) String() string {
	return "- " + strings.Join(r.notes, "\n- ") + "\n\n" +
		"| Work | Measured | Against | Ratio | Target | Result |\n|---|---|---|---|---|---|\n" +
		strings.Join(r.rows, "\n") + "\n"
}
