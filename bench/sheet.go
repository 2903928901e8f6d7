package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"plangraph/bench/rig"
)

// sheetOfFixedPrices raises the price of every plan that can have a fixed one, by about one dinar or rupee.
func sheetOfFixedPrices(ctx context.Context, server *rig.Server) (sheet []byte, prices int, err error) {
	rows := [][]string{{"target", "fixed_price"}}
	for p, err := range download(ctx, server) {
		if err != nil {
			return nil, 0, err
		}
		if p.Operator == nil || p.Price == nil || p.MaxPrice != nil {
			continue
		}
		whole, _, _ := strings.Cut(p.Price.Amount, ".")
		price, err := strconv.Atoi(whole)
		if err != nil {
			return nil, 0, err
		}
		rows = append(rows, []string{p.ID, strconv.Itoa(price + 1)})
	}
	var file bytes.Buffer
	err = csv.NewWriter(&file).WriteAll(rows)
	return file.Bytes(), len(rows) - 1, err
}

type sheetResult struct {
	Status, Fingerprint string
	Affected            int
}

// sendSheet requires that the import ends with a status, and that it moves so many prices.
func sendSheet(ctx context.Context, server *rig.Server, route string, sheet []byte, status string, prices int) (sheetResult, error) {
	reply, err := server.PostAsAdmin(ctx, "/admin/sheets/"+route, sheet)
	if err != nil {
		return sheetResult{}, err
	}
	reply = bytes.TrimSpace(reply)
	lastLine := reply[bytes.LastIndexByte(reply, '\n')+1:] // the others tell of progress
	var last struct{ Result sheetResult }
	if err := json.Unmarshal(lastLine, &last); err != nil {
		return sheetResult{}, err
	}
	if last.Result.Status != status || last.Result.Affected != prices {
		return sheetResult{}, fmt.Errorf("want %s for %d prices, got %.500s", status, prices, lastLine)
	}
	return last.Result, nil
}
