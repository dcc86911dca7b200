"""What a solution comes to: its scores, its rank among others, its reasons, and the option that people see."""
