module support

go 1.13
