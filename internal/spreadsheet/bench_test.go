package spreadsheet

import (
	"bytes"
	"fmt"
	"runtime"
	"testing"

	"github.com/xuri/excelize/v2"
)

// BenchmarkReadWorkbook is the reason why this package has a reader of its own. It reports the memory that each reader
// holds once it knows the type and the format of every cell, for a workbook as wide as an exported price sheet.
func BenchmarkReadWorkbook(b *testing.B) {
	const rows, worksheet = 100_000, "Sheet1"
	source := excelize.NewFile()
	defer source.Close()
	stream := must(source.NewStreamWriter(worksheet))
	must(0, stream.SetRow("A1", []any{"code", "name", "operator", "currency", "face_value", "cost", "price", "margin", "price_list", "fixed_price"}))
	for row := 2; row < rows+2; row++ {
		must(0, stream.SetRow(CellName(1, row), []any{fmt.Sprint("plan:invented:", row), "Data · 28 Days", "Orbit", "INR", 299, 290.03, 299, 8.97, "public", 298.5}))
	}
	must(0, stream.Flush())
	file := must(source.WriteToBuffer()).Bytes()

	b.Run("own", func(b *testing.B) {
		reportHeld(b, func() *Book { return must(Read(file, withCodes)) })
	})
	b.Run("excelize", func(b *testing.B) {
		reportHeld(b, func() *excelize.File {
			book := must(excelize.OpenReader(bytes.NewReader(file)))
			b.Cleanup(func() { book.Close() })
			must(book.GetCellType(worksheet, "J2")) // the first such call loads the whole worksheet
			return book
		})
	})
}

func reportHeld[T any](b *testing.B, read func() T) {
	inUse := func() float64 {
		var memory runtime.MemStats
		runtime.GC()
		runtime.GC() // for what pools held
		runtime.ReadMemStats(&memory)
		return float64(memory.HeapAlloc) / (1 << 20)
	}
	for b.Loop() {
		before := inUse()
		result := read()
		b.ReportMetric(inUse()-before, "MiB-held")
		runtime.KeepAlive(result)
	}
}
