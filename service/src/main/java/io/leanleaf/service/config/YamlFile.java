package io.leanleaf.service.config;

import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * Flattens YAML into properties. It works on the node tree, which has the text as typed: YAML's own typing, which Spring's
 * loader uses, reads {@code 65000:10} and some MACs as numbers in base 60.
 */
final class YamlFile {
    private static final char NO_BREAK_SPACE = 0xa0;
    private static final int MAX_DEPTH = 16;
    private static final int MAX_VALUES = 500_000;

    private final Path file;
    private final List<Property> properties = new ArrayList<>();

    private YamlFile(Path file) {
        this.file = file;
    }

    static List<Property> parse(Path file, String text) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(TextFile.MAX_BYTES);
        options.setMaxAliasesForCollections(10_000);
        options.setMergeOnCompose(true);
        YamlFile yaml = new YamlFile(file);
        try {
            for (Node document : new Yaml(options).composeAll(new StringReader(text))) {
                if (document instanceof MappingNode) {
                    yaml.flatten("", document, document.getStartMark(), 0);
                } else if (!document.getTag().equals(Tag.NULL)) {
                    throw new ConfigException(
                            yaml.at(document.getStartMark())
                                    + ": expected YAML keys such as 'leanleaf:' (a file of key=value lines must be named *.properties)");
                }
            }
        } catch (MarkedYAMLException e) {
            // Not the exception's message, which quotes the line and so might show a secret.
            String problem = e.getProblem().replaceFirst("(?s)(undefined alias|tag handle) .*", "$1");
            Mark context = e.getContextMark();
            String within = context == null || e.getContext() == null
                    ? ""
                    : " (" + e.getContext() + " from line " + (context.getLine() + 1) + ")";
            throw new ConfigException(
                    yaml.at(e.getProblemMark()) + ": not valid YAML: " + problem + within + noBreakHint(text), e);
        } catch (YAMLException e) {
            throw new ConfigException(file + ": not valid YAML: " + e.getMessage(), e);
        }
        return yaml.properties;
    }

    /** Text copied from a web page has these, and they look like spaces. */
    private static String noBreakHint(String text) {
        int at = text.indexOf(NO_BREAK_SPACE);
        return at < 0
                ? ""
                : "; line " + text.substring(0, at + 1).lines().count()
                        + " has a no-break space (U+00A0), which YAML does not take for a space";
    }

    private void flatten(String key, Node node, Mark mark, int depth) {
        if (depth > MAX_DEPTH || properties.size() > MAX_VALUES) {
            throw new ConfigException(at(mark) + ": more than " + MAX_DEPTH + " levels or " + MAX_VALUES + " values");
        }
        if (node instanceof MappingNode map && !map.getValue().isEmpty()) {
            for (NodeTuple entry : map.getValue()) {
                Mark keyMark = entry.getKeyNode().getStartMark();
                if (!(entry.getKeyNode() instanceof ScalarNode name)) {
                    throw new ConfigException(at(keyMark) + ": " + key + ": a key must be plain text");
                }
                if (name.getValue().indexOf(NO_BREAK_SPACE) >= 0) {
                    throw new ConfigException(at(keyMark) + ": replace the no-break space (U+00A0) with a space");
                }
                flatten(
                        key.isEmpty() ? name.getValue() : key + "." + name.getValue(),
                        entry.getValueNode(),
                        keyMark,
                        depth + 1);
            }
        } else if (node instanceof SequenceNode list && !list.getValue().isEmpty()) {
            int index = 0;
            for (Node item : list.getValue()) {
                flatten(key + "[" + index++ + "]", item, item.getStartMark(), depth + 1);
            }
        } else if (!key.isEmpty()) {
            String text =
                    node instanceof ScalarNode scalar && !scalar.getTag().equals(Tag.NULL) ? scalar.getValue() : "";
            properties.add(new Property(key, text, at(mark)));
        }
    }

    private String at(Mark mark) {
        return file + " line " + (mark.getLine() + 1);
    }
}
