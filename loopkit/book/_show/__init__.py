"""What a chapter shows: text, formulas, figures, and answers beside the published ones."""
