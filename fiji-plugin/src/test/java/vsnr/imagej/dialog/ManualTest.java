package vsnr.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import vsnr.Filter;
import vsnr.Options;
import vsnr.imagej.Images;
import vsnr.imagej.macro.Arguments;
import vsnr.imagej.macro.Task;
import vsnr.imagej.stack.Output;

class ManualTest {
    private static String page(String name) throws IOException {
        return new String(Files.readAllBytes(Paths.get("../docs", name)), StandardCharsets.UTF_8);
    }

    @Test
    void markdownBecomesHtml() {
        assertEquals("<html><body><h2>A &lt;b></h2><ol><li><b>x</b></li><li><code>[y](z)</code></li></ol>"
            + "<pre>a\n\n**b</pre><table width=100% cellspacing=0><tr><th>h</th></tr>"
            + "<tr><td><a href=\"fiji.md\">c</a></td></tr></table></body></html>",
            Markdown.toHtml("## A <b>\n\n1. **x**\n2. `[y](z)`\n\n```\na\n\n**b\n```\n\n"
            + "| h |\n| - |\n| [c](fiji.md) |\n"));
    }

    @Test
    void everyPageAndPictureThatIsLinkedIsInTheJar() throws IOException {
        for (String name : new String[] {"fiji.md", "fiji-macros.md", "fiji-commands.md"}) {
            String html = Markdown.toHtml(page(name));
            assertFalse(html.contains("**") || html.contains("](") || html.contains("`"), name);
            Matcher links = Pattern.compile("(?:href|src)=\"([^\"]*)\"").matcher(html);
            while (links.find()) {
                assertNotNull(Manual.class.getResource("/vsnr/manual/" + links.group(1)), links.group(1));
            }
        }
    }

    @Test
    void theMacroPagesHaveEveryKeyAndTheirLinesAreValid() throws IOException {
        String page = page("fiji-macros.md");
        String both = page + page("settings.md");
        Stream.of(new Options().values().keySet().stream(), Filter.gabor().names().stream(),
            Stream.of(Output.values()).map(Output::key)).flatMap(keys -> keys)
            .forEach(key -> assertTrue(both.contains("`" + key + "`"), key));
        Matcher lines = Pattern.compile("run\\(\"VSNR Denoise...\", \"(.*)\"\\)").matcher(page);
        int count = 0;
        while (lines.find()) {
            new Task(new Arguments(lines.group(1)), Images.striped(8, 1, 20, 1));
            count++;
        }
        assertTrue(count > 0);
    }
}
