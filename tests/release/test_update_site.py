"""The update site reads as Fiji's updater reads it."""
import datetime
import gzip
import hashlib
import io
import zipfile
from xml.etree import ElementTree

from released import RELEASE
from toolchain import built, powershell


def without_comments(properties):
    """The updater takes the line after an empty one whole, even a comment."""
    lines, kept = io.BytesIO(properties), b""
    for line in lines:
        if line.startswith(b"#") and line.strip(b"#") != b"\n":
            kept += b"\n" if line.endswith(b"\n") else b""
        else:
            kept += b"\n" + lines.readline() if line.strip(b"#") == b"\n" else line
    return kept


def updater_checksum(path):
    digest = hashlib.sha1()
    with zipfile.ZipFile(path) as jar:
        for name in sorted(jar.namelist()):
            content = b"" if name == "META-INF/MANIFEST.MF" else jar.read(name)
            digest.update(name.encode() + (without_comments(content) if name.endswith(".properties") else content))
    return digest.hexdigest()


def read_site(site):
    """Returns the plugin's record and the file that it leads to, having checked the one against the other."""
    records = ElementTree.fromstring(gzip.decompress((site / "db.xml.gz").read_bytes()))
    [plugin] = records
    assert (records.tag, plugin.tag, plugin.get("filename")) == ("pluginRecords", "plugin", "plugins/VSNR_.jar")
    version = plugin.find("version")
    datetime.datetime.strptime(version.get("timestamp"), "%Y%m%d%H%M%S")
    jar = site / f"plugins/VSNR_.jar-{version.get('timestamp')}"
    assert (version.get("checksum"), int(version.get("filesize"))) == (updater_checksum(jar), jar.stat().st_size)
    return plugin, jar


def test_the_site_serves_the_released_jar():
    _, jar = read_site(built(RELEASE / "update-site"))
    assert jar.read_bytes() == (RELEASE / "VSNR_.jar").read_bytes()


def test_a_later_site_lists_every_earlier_version(tmp_path):
    for number in range(3):
        with zipfile.ZipFile(tmp_path / f"{number}.jar", "w") as jar:
            jar.writestr("b.properties", f"#date\nx={number}\n\n#kept\n#dropped\n#\n#kept\ny=#\n#end")
            jar.writestr("META-INF/MANIFEST.MF", "Manifest-Version: 1.0\n")
            jar.writestr("a/", "")
            jar.writestr("B.class", "code")
    powershell(f"""cd '{tmp_path}'; $earlier = @()
        foreach ($number in 0..2) {{
            Write-UpdateSite "$PWD/$number.jar" "$PWD/$number" $earlier
            $earlier = @(Read-SiteVersions "$PWD/$number/db.xml.gz")
        }}""")
    plugin, _ = read_site(tmp_path / "2")
    assert [version.get("checksum") for version in plugin.findall("previous-version")] == [
        updater_checksum(tmp_path / name) for name in ("1.jar", "0.jar")]
