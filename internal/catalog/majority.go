package catalog

// Faults is a set of the changes that are suspect when most plans have them, with a bit for each.
type Faults uint8

const (
	unreadableRows Faults = 1 << iota
	lostStatuses
	movedAmounts
	fallenCosts
	wentOffSale
	endOfFaults
)

// minMassSize is the fewest plans that count as a mass. It spares small scopes, in which a few ordinary changes are a majority.
const minMassSize = 5

func isMost(count, total int) bool { return count >= minMassSize && 2*count > total }

// isMass reports whether a fault is in too many plans to be believed, and notes any sign of it.
func (j *judgement) isMass(fault Faults, count, total int) bool {
	if 2*count <= total {
		return false
	}
	j.verdict.Signs |= fault
	if isMost(count, total) || j.scope.Widespread&fault != 0 {
		j.certain |= fault
	}
	return j.certain&fault != 0
}

// isMassAmong also counts the plans that were on sale by themselves. Suppliers go on listing plans that ended
// long ago, and those would outvote a fault in all the others.
func (j *judgement) isMassAmong(fault Faults, voters changes, hasFault func(*change) bool) bool {
	onSale := voters.where((*change).wasOnSale)
	return j.isMass(fault, voters.count(hasFault), len(voters)) || j.isMass(fault, onSale.count(hasFault), len(onSale))
}

// Widespread returns the faults of which most scopes show signs. A supplier that changes its format does so for all
// its billers at once, and most of those may be too small for any one to give that away.
func Widespread(signsByScope []Faults) (widespread Faults) {
	for fault := Faults(1); fault < endOfFaults; fault <<= 1 {
		count := 0
		for _, signs := range signsByScope {
			if signs&fault != 0 {
				count++
			}
		}
		if isMost(count, len(signsByScope)) {
			widespread |= fault
		}
	}
	return widespread
}
