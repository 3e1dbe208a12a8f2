# Each target makes .venv if need be, and installs only what it uses.
PYTHON ?= python3
BIN := .venv/bin
# The tested versions have no wheels past Python 3.14, so a later one takes the newest.
PINS = $(shell $(or $(wildcard $(BIN)/python),$(PYTHON)) -c 'import sys; print("-c constraints.txt" * (sys.version_info < (3, 15)))')
INSTALL = $(BIN)/python -m pip install --disable-pip-version-check -qq $(PINS)
# The tests start hundreds of processes: each keeps its bytecode, and has one thread.
PYTEST = env -u MAKEFLAGS PYTHONDONTWRITEBYTECODE= OPENBLAS_NUM_THREADS=1 \
	$(BIN)/python -m pytest -n auto --maxprocesses 8 $(PYTEST_ARGS)
SCIENCE = $(addprefix tiseis_lib/,_physics _general papers studies) \
	$(addprefix tests/,base physics general papers studies)
ROSTER_FLAG = $(if $(ROSTER),--roster "$(ROSTER)")

.PHONY: book serve quick test test-versions test-online lint types pytest lab pdf course grade new-assignment check-assignment bench clean

book: .venv/has-book  ## run the notebooks, and render _build/html
	$(BIN)/jupyter-book build . -W -n --keep-going

serve: book  ## open the site at a local address, where its notebooks can run
	$(BIN)/python -m tools.serve $(PORT)

quick: lint  ## lint, and the tests of the science
	$(PYTEST) $(SCIENCE)

test: lint  ## lint, types, tests, notebooks, site
	$(MAKE) --no-print-directory -j2 types pytest

test-versions: .venv/has-test  ## every chapter at Pyodide's versions; needs its Python
	$(PYTEST) -n0 tests/lite/check_versions.py

test-online: .venv/has-test  ## one chapter in the real Pyodide; needs the internet
	$(PYTEST) -n0 tests/lite/check_online.py

lint: .venv/has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# The two halves of `test`, which run side by side.
types:
	$(BIN)/mypy
	for file in course/*.py course/*/problem.py; do $(BIN)/mypy "$$file" || exit 1; done

pytest:
	$(PYTEST)

lab: .venv/has-notebooks  ## open the notebooks in JupyterLab
	JUPYTER_PREFER_ENV_PATH=1 $(BIN)/jupyter-lab notebooks

pdf: .venv/has-book  ## _build/tiseis.pdf; needs LaTeX
	$(BIN)/python -m tools.pdf

course: .venv/has-course  ## _build/course/release, for ROSTER=file.csv; with SITE_URL, a site too
	$(BIN)/python -m tools.course release $(ROSTER_FLAG) $(if $(SITE_URL),--site-url "$(SITE_URL)")

grade: .venv/has-course  ## marks and feedback for SUBMISSIONS=folder
	$(if $(SUBMISSIONS),,$(error name the folder: make grade SUBMISSIONS=folder))
	$(BIN)/python -m tools.course grade --submissions "$(SUBMISSIONS)" $(ROSTER_FLAG) $(if $(TIMEOUT),--timeout "$(TIMEOUT)")

new-assignment: .venv/has-course  ## start course/NAME from the template
	$(if $(NAME),,$(error name it: make new-assignment NAME=6-layering))
	$(BIN)/python -m tools.course new "$(NAME)"

check-assignment: .venv/has-course  ## say what is wrong with course/NAME
	$(if $(NAME),,$(error name it: make check-assignment NAME=4-moveout))
	$(BIN)/python -m tools.course check "$(NAME)"

bench: .venv/has-book .venv/has-course .venv/has-bench  ## the table on the book's speed page
	$(BIN)/python -m benchmarks

clean:
	rm -rf _build

ifeq ($(filter types,$(MAKECMDGOALS)),)
.NOTPARALLEL:  # two runs of pip must not share .venv
endif

# The pip that comes with Python 3.11 takes twice as long as a recent one.
.venv/created:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("tiseis needs Python 3.11 or newer. Name one, as in: make book PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(INSTALL) --upgrade pip
	@touch $@

.venv/has-%: pyproject.toml constraints.txt | .venv/created
	$(INSTALL) -e ".[$*]"
	@touch $@

# One run of pip is quicker than three. The tests compile only what they import.
.venv/has-test: pyproject.toml constraints.txt | .venv/created
	$(INSTALL) --no-compile -e ".[book,course,test]"
	@touch .venv/has-book .venv/has-course $@
