package store

import (
	"plangraph/internal/database"
	"plangraph/models"
)

type staffRow struct {
	ID, Name string
	Role     models.Role
	// KeyHash is that of the key's secret.
	KeyHash string
	AddedAt int64
}

func (staffRow) TableName() string { return "staff" }

func (r staffRow) model() *models.StaffMember {
	return &models.StaffMember{ID: r.ID, Name: r.Name, Role: r.Role}
}

// Staff returns the members, oldest first.
func (r Reader) Staff() ([]*models.StaffMember, error) {
	var rows []staffRow
	err := r.db.Order("added_at, id").Find(&rows).Error
	return mapSlice(rows, staffRow.model), database.Failure(err, "read the staff")
}

// MemberWithKey returns nil if no member's key has that hash.
func (r Reader) MemberWithKey(hash string) (*models.StaffMember, error) {
	var rows []staffRow
	if err := r.db.Where("key_hash = ?", hash).Find(&rows).Error; err != nil || len(rows) == 0 {
		return nil, database.Failure(err, "look up a staff key")
	}
	return rows[0].model(), nil
}

// AddMember stores one with the hash of their key.
func (tx *Tx) AddMember(member *models.StaffMember, keyHash string) error {
	// The changeset's number is its time, but unlike that it never ties or goes back.
	row := staffRow{ID: member.ID, Name: member.Name, Role: member.Role, KeyHash: keyHash, AddedAt: tx.changeset}
	return database.Failure(tx.db.Create(&row).Error, "add %s", member.ID)
}

// SetMemberRole changes a member's role.
func (tx *Tx) SetMemberRole(id string, role models.Role) error {
	return database.Failure(tx.db.Model(&staffRow{ID: id}).Update("role", role).Error, "set the role of %s", id)
}

// SetMemberKey replaces the hash of a member's key.
func (tx *Tx) SetMemberKey(id, keyHash string) error {
	return database.Failure(tx.db.Model(&staffRow{ID: id}).Update("key_hash", keyHash).Error, "replace the key of %s", id)
}

// DeleteMember removes one.
func (tx *Tx) DeleteMember(id string) error {
	return database.Failure(tx.db.Delete(&staffRow{ID: id}).Error, "delete %s", id)
}
