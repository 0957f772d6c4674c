package vsnr.imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What has been released must keep working: lines may be added to the pinned list, and none may go. */
class PublicInterfaceTest {
    @Test
    void thePublicPackagesAreAsPinned() throws Exception {
        List<String> actual = new ArrayList<>();
        actual.addAll(members("vsnr", Paths.get("../java-bridge/src/main/java/vsnr")));
        actual.addAll(members("vsnr.imagej", Paths.get("src/main/java/vsnr/imagej")));
        Files.write(Paths.get("target/public-interface.txt"), actual);
        assertEquals(String.join("\n", Files.readAllLines(Paths.get("src/test/resources/public-interface.txt"))),
            String.join("\n", actual), "compare target/public-interface.txt with the pinned list");
    }

    private static List<String> members(String name, Path sources) throws IOException, ClassNotFoundException {
        List<String> lines = new ArrayList<>();
        for (String file : sources.toFile().list((folder, each) -> each.matches("[A-Z]\\w*\\.java"))) {
            Class<?> type = Class.forName(name + "." + file.replace(".java", ""));
            if (Modifier.isPublic(type.getModifiers())) {
                lines.add(type.getName() + ": extends " + type.getSuperclass().getName());
                Stream.<Member[]>of(type.getConstructors(), type.getMethods(), type.getFields()).flatMap(Stream::of)
                    .filter(member -> member.getDeclaringClass() == type)
                    .forEach(member -> lines.add(type.getName() + ": " + member.toString().replace("public ", "")
                        .replace(" " + type.getName() + ".", " ").replaceAll("java\\.lang\\.|synchronized ", "")));
            }
        }
        return lines.stream().sorted().collect(Collectors.toList());
    }
}
