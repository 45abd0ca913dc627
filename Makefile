# With gcc, cgo takes many minutes over Fyne's OpenGL bindings.
ifeq ($(shell uname),Linux)
export CC := clang
endif

COMMIT := $(shell git describe --always --abbrev=12 --dirty --exclude '*' 2>/dev/null)
export STAMP := -X example.org/jlx/internal/base/version.commit=$(COMMIT)
GUI := migrated_fynedo
ALL := $(GUI),peers,window
TOOLS := build/tools
PYTHON_FILES := src tests ../examples/python ../tools/bench ../tools/packaging
# Debian's packages serve its own interpreter, which need not be the first on the PATH.
export PYTHON ?= $(if $(wildcard /etc/debian_version),/usr/bin/python3,python3)
TEST = $(TOOLS)/gotestsum --format pkgname --format-hide-empty-pkg --jsonfile build/$@.json --

.PHONY: run build nogui test lint test-race test-whole test-window test-python test-neon test-ffmpeg test-windows tools api fuzz bench wheel describe deb installer bundle dist clean
.NOTPARALLEL:

run: build
	@tools/scripts/demo

build:
	@tools/scripts/deps build
	go build -tags $(GUI) -ldflags '$(STAMP)' -o build/jlx .

nogui:
	CGO_ENABLED=0 go build -tags nogui -ldflags '$(STAMP)' -o build/jlx-nogui .

test: lint test-race test-whole test-window test-python test-neon

tools:
	@tools/scripts/deps build screen test python
	go build -C tools/apilist -o ../../$(TOOLS)/ tool .

lint: tools
	@! gofmt -l . | sed 's/^/not formatted: /' | grep .
	go vet -tags $(ALL) ./...
	go vet -tags nogui . ./internal/cli
	go vet -C tools/asm ./...
	go vet -C tools/apilist ./...
	$(TOOLS)/staticcheck -tags $(ALL) ./...
	cd tools/asm && ../../$(TOOLS)/staticcheck ./...
	cd tools/apilist && ../../$(TOOLS)/staticcheck ./...
	cd python && $(PYTHON) -m black --check --quiet --diff --config pyproject.toml $(PYTHON_FILES)
	cd python && $(PYTHON) -m flake8 $(PYTHON_FILES)
	cd python && $(PYTHON) -m mypy $(PYTHON_FILES)
	tools/scripts/check-generated
	tools/scripts/check-api

test-race: tools
	$(TEST) -race -tags $(GUI) ./...

# Adds what is too slow under the race detector, and the checks against CharLS.
test-whole: tools
	$(TEST) -tags $(GUI),peers ./...

# These drive the real window, and get the processor to themselves.
test-window: tools build
	JLX_TEST_PROGRAM='$(CURDIR)/build/jlx' $(TEST) -tags $(ALL) ./e2e

test-python: tools build
	cd python && JLX_PROGRAM='$(CURDIR)/build/jlx' $(PYTHON) -m pytest --quiet -rs --junitxml ../build/$@.xml

# The Cortex-A53 has ARMv8.0 and nothing later. Outside the codecs only the kernels' tests run, since emulation is slow.
ON_ARM := CGO_ENABLED=0 GOARCH=arm64 QEMU_CPU=cortex-a53
NEON := ./internal/format/packing ./internal/imaging/bayer ./internal/imaging/render
test-neon: tools
ifeq ($(shell uname -sm),Linux x86_64)
	$(ON_ARM) $(TEST) -short -exec qemu-aarch64 $$(go list ./codec/... | grep -v /figures)
	$(ON_ARM) go test -run 'Kernel|EveryCode|Mover' -exec qemu-aarch64 $(NEON)
	$(ON_ARM) go vet ./codec/internal/... $(NEON)
endif

# The oldest and the newest ffmpeg, and one without libx264. It needs micromamba,
# so it is no part of 'make test'.
FFMPEGS := 4.4 9 9-lgpl
test-ffmpeg: tools
	tools/scripts/test-ffmpeg $(FFMPEGS)

# The Windows program and its installer, under Wine, which 'make test' does not need.
test-windows: describe
	@tools/scripts/deps installer screen wine
	tools/scripts/test-windows

api: tools
	tools/scripts/check-api update

fuzz:
	tools/scripts/fuzz $(FUZZTIME)

bench: build
	@tools/scripts/deps screen bench python
	go build -tags peers,nogui -o build/bench ./tools/bench
	build/bench $(SECTIONS)

wheel:
	@tools/scripts/deps python
	tools/scripts/wheel dist

describe:
	go build -tags nogui -o $(TOOLS)/ ./tools/packaging/describe

deb: build describe
	@tools/scripts/deps dist
	tools/scripts/dist-linux dist

installer: describe
	@tools/scripts/deps installer
	tools/scripts/dist-windows dist

bundle:
ifeq ($(shell uname),Darwin)
	$(MAKE) build describe
	tools/scripts/dist-macos dist
else
	@echo "The macOS bundle is built on a Mac." >&2 && false
endif

dist: build describe
	@tools/scripts/deps dist installer python
	tools/scripts/dist

clean:
	rm -rf build dist
