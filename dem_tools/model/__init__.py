"""The error-model type, with its parser, its projection and its algebra."""
