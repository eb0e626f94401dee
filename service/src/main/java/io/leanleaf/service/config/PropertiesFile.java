package io.leanleaf.service.config;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;

/** Reads a {@code .properties} file one logical line at a time, so that each value knows its line. */
final class PropertiesFile {
    private PropertiesFile() {}

    static List<Property> parse(Path file, String text) {
        List<Property> properties = new ArrayList<>();
        List<String> lines = text.lines().toList();
        int next = 0;
        while (next < lines.size()) {
            String origin = file + " line " + (next + 1);
            String line = lines.get(next++).stripLeading();
            if (line.startsWith("#") || line.startsWith("!")) {
                continue;
            }
            StringBuilder logical = new StringBuilder(line);
            while (isContinued(line) && next < lines.size()) {
                line = lines.get(next++);
                logical.append('\n').append(line);
            }
            Properties one = new Properties();
            try {
                one.load(new StringReader(logical.toString()));
            } catch (IOException | IllegalArgumentException e) {
                throw new ConfigException(origin + ": " + e.getMessage(), e);
            }
            one.stringPropertyNames().forEach(key -> properties.add(new Property(key, one.getProperty(key), origin)));
        }
        return properties;
    }

    private static boolean isContinued(String line) {
        int backslashes = 0;
        while (backslashes < line.length() && line.charAt(line.length() - 1 - backslashes) == '\\') {
            backslashes++;
        }
        return backslashes % 2 == 1;
    }
}
