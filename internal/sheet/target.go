package sheet

import (
	"context"
	"slices"
	"strings"

	"plangraph/internal/message"
	"plangraph/internal/spreadsheet"
	"plangraph/models"
)

// isID tells an ID from a plan's code, which is all that a reseller's own list has.
func isID(text string) bool {
	kind, _, _ := strings.Cut(text, ":")
	return kind != text && slices.Contains([]models.NodeKind{models.PlanNode, models.OperatorNode, models.ProviderNode}, models.NodeKind(kind))
}

type planCode struct {
	id, code, operatorID string
	isWithdrawn          bool
}

// codeBook holds plans by their code in lower case.
type codeBook map[string][]planCode

// readCodeBook reads only the codes that the tables name, and nothing if they name none.
func (c *catalog) readCodeBook(ctx context.Context, tables []*table) (codeBook, error) {
	book := codeBook{}
	for _, t := range tables {
		for _, r := range t.Rows {
			if text := r.Cell(t.positions[colTarget]).Text; text != "" && !isID(text) {
				book[strings.ToLower(text)] = nil
			}
		}
	}
	if len(book) == 0 {
		return book, nil
	}
	rows := c.store.Rows(ctx)
	ids, err := rows.EveryPlanID()
	if err != nil {
		return nil, err
	}
	for chunk := range slices.Chunk(slices.DeleteFunc(ids, func(id string) bool { return !book.hasEndOf(id) }), rowsPerStep) {
		plans, err := rows.Plans(models.PublicPriceList, chunk)
		if err != nil {
			return nil, err
		}
		for _, p := range plans {
			code := strings.ToLower(p.Code)
			book[code] = append(book[code], planCode{p.ID, p.Code, p.OperatorID, p.IsWithdrawn})
		}
	}
	return book, nil
}

// hasEndOf spares reading most plans. An ID ends in its plan's code, though that may hold colons too.
func (b codeBook) hasEndOf(id string) bool {
	for end, hasColon := strings.ToLower(id), true; hasColon; _, end, hasColon = strings.Cut(end, ":") {
		if _, isWanted := b[end]; isWanted {
			return true
		}
	}
	return false
}

func unknownTarget(id string) message.Message {
	return message.New("sheet.unknownTarget").Text("id", quoted(id))
}

// targetOf returns the ID that a row names, which need not exist, or else why it names none.
func (cp *comparison) targetOf(r row) (string, error) {
	cell := r.cell(colTarget)
	switch {
	case cell.Unreadable() != nil:
		return "", cell.Unreadable()
	case cell.IsBlank():
		return "", message.New("sheet.noTarget")
	case isID(cell.Text):
		return cell.Text, nil
	}
	plans := cp.codes[strings.ToLower(cell.Text)]
	operator := spreadsheet.Keyword(r.cell(colOperator).Text)
	plans = narrowed(plans, func(p planCode) bool { return operator != "" && isCalled(cp.catalog.operators[p.operatorID], operator) })
	plans = narrowed(plans, func(p planCode) bool { return !p.isWithdrawn })
	plans = narrowed(plans, func(p planCode) bool { return p.code == cell.Text })
	switch len(plans) {
	case 0:
		return "", message.New("sheet.unknownCode").Text("code", quoted(cell.Text))
	case 1:
		return plans[0].id, nil
	}
	const mostNamed = 10
	var ids []string
	for _, plan := range plans[:min(len(plans), mostNamed)] {
		ids = append(ids, plan.id)
	}
	return "", message.New("sheet.sharedCode").Text("code", quoted(cell.Text)).Part("plans", message.New("common.plans").Count(len(plans))).List("ids", ids)
}

// narrowed keeps the plans that pass a test, unless none does.
func narrowed(plans []planCode, test func(planCode) bool) []planCode {
	if len(plans) < 2 || !slices.ContainsFunc(plans, test) {
		return plans
	}
	return slices.DeleteFunc(slices.Clone(plans), func(p planCode) bool { return !test(p) })
}

func isCalled(operator *models.Operator, keyword string) bool {
	return operator != nil && slices.ContainsFunc([]string{operator.Code, operator.Name, operator.NameIn("")}, func(name string) bool {
		return spreadsheet.Keyword(name) == keyword
	})
}
