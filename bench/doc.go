// Package bench compares sss with other implementations. It is a module of its own,
// so that they stay out of the go.mod of sss.
//
//	go test -bench .     the libraries, in one process
//	go run ./whole       whole processes on a large file, against gfshare
//	go run ./fixtures    renew the shares that the tests of "sss --from" read
//
// To move to another version of Vault, edit go.mod and run "go mod tidy": "go get"
// would fetch all that Vault depends on.
package bench
