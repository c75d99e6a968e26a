"""Results for people and for CI: terminal, Markdown, HTML, JUnit and pictures."""
