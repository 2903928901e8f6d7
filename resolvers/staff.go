package resolvers

import (
	"context"

	"plangraph/internal/access"
	"plangraph/models"
)

func (query) Me(ctx context.Context) (*models.StaffMember, error) {
	return &access.PassOf(ctx).Member, nil
}

func (q query) Staff(ctx context.Context) ([]*models.StaffMember, error) { return q.rows(ctx).Staff() }

func (m mutation) AddStaffMember(ctx context.Context, name string, role models.Role) (*models.StaffPayload, error) {
	payload, err := m.admin.AddStaffMember(work(ctx), name, role)
	m.logStaffChange(ctx, "addStaffMember", payload, err)
	return payload, err
}

func (m mutation) SetStaffRole(ctx context.Context, id string, role models.Role) (*models.StaffPayload, error) {
	payload, err := m.admin.SetStaffRole(work(ctx), id, role)
	m.logStaffChange(ctx, "setStaffRole", payload, err)
	return payload, err
}

func (m mutation) ReplaceStaffKey(ctx context.Context, id string) (*models.StaffPayload, error) {
	payload, err := m.admin.ReplaceStaffKey(work(ctx), id)
	m.logStaffChange(ctx, "replaceStaffKey", payload, err)
	return payload, err
}

func (m mutation) RemoveStaffMember(ctx context.Context, id string) (*models.StaffPayload, error) {
	payload, err := m.admin.RemoveStaffMember(work(ctx), id)
	m.logStaffChange(ctx, "removeStaffMember", payload, err)
	return payload, err
}

func (m mutation) logStaffChange(ctx context.Context, action string, payload *models.StaffPayload, err error) {
	if err == nil && payload.Member != nil {
		m.logChange(ctx, action, payload.Member.ID, "role", payload.Member.Role)
	}
}
