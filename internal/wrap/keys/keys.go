// Package keys delivers shares under the holders' own keys, with age: any recipient that age
// takes, and any identity. The files are ordinary age files.
package keys

import (
	"bytes"
	"errors"
	"io"

	"filippo.io/age"
	"filippo.io/age/armor"
)

// Encrypt returns an armoured age file.
func Encrypt(to age.Recipient, file []byte) ([]byte, error) {
	var out bytes.Buffer
	text := armor.NewWriter(&out)
	w, err := age.Encrypt(text, to)
	if err != nil {
		return nil, err
	}
	_, err = io.Copy(w, bytes.NewReader(file))
	if err = errors.Join(err, w.Close(), text.Close()); err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}
