package screens

import (
	"testing"

	"filippo.io/age"

	"github.com/sss/sss/internal/wrap/keys"
)

func TestEveryGuideAsksOnItsOwnScreen(t *testing.T) {
	t.Parallel()
	m, manifest := newSample(t, 24, 2, 3, 20).manifest(t)
	to, _ := age.NewScryptRecipient("open up")
	to.SetWorkFactor(1)
	file, _ := keys.Encrypt(to, manifest)
	path := written(t, "manifest.age", string(file))

	s := newDialog(t.Context(), false)
	newMenu(s, Home{Inputs: fromDisk(t).Inputs})
	u := sitAt(t, s)
	u.chooses("Call the roll")
	u.sees("Which secret?")
	u.enters(path, "Passphrase of")
	u.presses(ctrl('d'))
	u.sees("That will not do", "Which secret?")
	u.presses(ctrl('u'))
	u.enters(path, "Passphrase of") // a new reading asks again
	u.enters("open up", m.Code())
}
