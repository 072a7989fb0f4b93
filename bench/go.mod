module github.com/sss/sss/bench

go 1.26.0

require (
	github.com/cloudflare/circl v1.6.5
	github.com/hashicorp/vault v1.21.4
	github.com/sss/sss v0.0.0
	storj.io/infectious v1.0.1
)

require (
	github.com/bwesterb/go-ristretto v1.2.4 // indirect
	golang.org/x/crypto v0.61.0 // indirect
	golang.org/x/sys v0.51.0 // indirect
)

replace github.com/sss/sss => ../
