"""What can be checked of the macOS libraries without running them."""
import hashlib
import re
import struct

import pytest
from released import FUNCTIONS, MATHS, libraries, platforms
from toolchain import ROOT, run, tool

SYSTEM = "/usr/lib/libSystem.B.dylib"
FOUNDATION = "/System/Library/Frameworks/Foundation.framework/Versions/C/Foundation"
LISTED = set(re.sub("#.*", "", (ROOT / "src/Vsnr.Native/kits/macos/libSystem.txt").read_text()).split())


@pytest.fixture(params=platforms("osx"))
def platform(request):
    return request.param


@pytest.fixture
def dylibs(package, platform):
    return libraries(package(platform))


@pytest.fixture
def linked_here(platform):
    if (ROOT / "artifacts/native" / platform).exists() and not (ROOT / "artifacts/loader" / platform).exists():
        pytest.skip("these libraries were given, and Apple's tools linked them")


def dump(option, path):
    return run(tool("llvm-objdump"), "--macho", option, path)


def test_they_export_the_header_and_nothing_else(dylibs):
    for path in dylibs:
        assert set(re.findall(r"^0x\w+ +_(\w+)", dump("--exports-trie", path), re.MULTILINE)) == FUNCTIONS


def test_they_are_libraries_for_macos_12_on_their_processor(dylibs, platform):
    for path in dylibs:
        headers = dump("--private-headers", path)
        assert re.search(rf"MH_MAGIC_64 +{'ARM64' if platform == 'osx-arm64' else 'X86_64'} .* DYLIB ", headers)
        assert re.search(r"platform macos\n +sdk .*\n +minos 12.0\n", headers)


def test_their_install_names_let_them_be_moved(dylibs):
    for path in dylibs:
        assert dump("--dylib-id", path).split()[-1] == f"@rpath/{path.name}"


@pytest.mark.usefixtures("linked_here")
def test_every_import_is_bound_to_the_system_library_that_has_it(dylibs):
    for path in dylibs:
        assert set(re.findall(r"^\t(\S+)", dump("--dylibs-used", path), re.MULTILINE)[1:]) <= {SYSTEM, FOUNDATION}
        imports = run(tool("llvm-nm"), "--format=darwin", "--undefined-only", path).splitlines()
        assert len(imports) > 20
        for line in imports:
            name, source = re.fullmatch(r" *\(undefined\) external _?(\S+) \(from (\w+)\)", line).groups()
            assert source == ("Foundation" if name.startswith("OBJC_CLASS_$_NS") else "libSystem"), line
            assert source == "Foundation" or name in LISTED | {"dyld_stub_binder"}, line


def test_all_of_system_math_can_be_imported():
    assert MATHS <= LISTED


def test_the_linker_kept_what_the_runtime_looks_for(dylibs):
    for path in dylibs:
        sections = dict(re.findall(r"sectname (\S+)\n.*\n.*\n +size (\w+)", dump("--private-headers", path)))
        wanted = ["__modules", "__managedcode", "__unbox", "__unwind_info", "__eh_frame"] if "-" in path.name else []
        assert all(int(sections[name], 16) > 0 for name in wanted)
        assert {"__mod_init_func", "__init_offsets"} & sections.keys()


def test_the_signatures_of_arm64_cover_every_byte(package):
    """macOS ends a process that touches a page whose hash differs from the one in the code directory."""
    for path in libraries(package("osx-arm64")):
        content = path.read_bytes()
        place = re.search(r"LC_CODE_SIGNATURE\n.*\n +dataoff (\d+)\n +datasize (\d+)", dump("--private-headers", path))
        start, size = map(int, place.groups())
        magic, _, _, slot, offset = struct.unpack_from(">5I", content, start)
        assert (magic, slot, start + size) == (0xFADE0CC0, 0, len(content))

        directory = content[start + offset:]
        magic, _, _, flags, hashes, _, _, pages, limit, _, kind, _, shift = struct.unpack_from(">9I4B", directory)
        ad_hoc, sha256 = 2, 2
        assert (magic, flags & ad_hoc, kind, limit) == (0xFADE0C02, ad_hoc, sha256, start)
        expected = b"".join(hashlib.sha256(content[at:min(at + (1 << shift), limit)]).digest()
                            for at in range(0, limit, 1 << shift))
        assert directory[hashes:hashes + 32 * pages] == expected
