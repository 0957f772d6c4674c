package vsnr.imagej.files;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Which files are a stack. The command's tests read the same table. */
class PlaneFilesTest {
    @Test
    void filesAreAStackIfTheirNamesDifferOnlyInNumbers() throws IOException {
        List<List<Path>> lines = Files.readAllLines(Paths.get("../tests/sequence_names.txt")).stream().skip(1)
            .map(line -> Stream.of(line.split(" ")).map(Paths::get).collect(Collectors.toList()))
            .collect(Collectors.toList());
        List<Path> all = lines.stream().flatMap(List::stream).collect(Collectors.toList());
        lines.forEach(line -> assertEquals(1, PlaneFiles.group(line, false).size(), line.toString()));
        assertEquals(lines.size(), PlaneFiles.group(all, false).size());
        assertEquals(1, PlaneFiles.group(all, true).size());
    }
}
