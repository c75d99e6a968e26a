"""The paper's 27 statements, each as properties of cases."""
