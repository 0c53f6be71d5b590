PYTHON ?= python3

.PHONY: run test quick coverage benchmarks

run:
	$(PYTHON) run.py $(ARGS)

test quick coverage benchmarks:
	$(PYTHON) run.py $@ $(ARGS)
