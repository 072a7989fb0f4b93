package screens

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/sss/sss/internal/input/checksums"
	"github.com/sss/sss/internal/input/unwrap"
)

func TestCheckingAShareChecksItsKit(t *testing.T) {
	t.Parallel()
	share := written(t, "share-1.txt", newSample(t, 30, 2, 3, 20).whole(1))
	sums := checksums.Format([]checksums.Entry{{Name: "will.age"}})
	if err := os.WriteFile(filepath.Join(filepath.Dir(share), unwrap.ChecksumsName), sums, 0o600); err != nil {
		t.Fatal(err)
	}
	u, _ := atHome(t)
	u.chooses("Check my share")
	u.sees("Type your card")
	u.enters(share, "The kit is damaged", "missing will.age", "another holder")
}
