"""The benchmarks behind the speed page. Run them with `make bench`."""
