<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.leanleaf</groupId>
    <artifactId>leanleaf</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pe-agent</artifactId>
  <description>Local hosts, the MAC cache and customers</description>

  <dependencies>
    <dependency>
      <groupId>io.leanleaf</groupId>
      <artifactId>service</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer-junit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
