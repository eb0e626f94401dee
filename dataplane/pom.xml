<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.leanleaf</groupId>
    <artifactId>leanleaf</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>dataplane</artifactId>
  <description>Netlink and the reconciler</description>

  <dependencies>
    <dependency>
      <groupId>io.leanleaf</groupId>
      <artifactId>bgp-codec</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>it.unimi.dsi</groupId>
      <artifactId>fastutil-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>io.projectreactor</groupId>
      <artifactId>reactor-core</artifactId>
    </dependency>
  </dependencies>
</project>
