"""The form's widgets."""
