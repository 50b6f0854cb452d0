' Runs once, and again whenever this file changes.
mkdir -p ~/projects
$projects = User.Home &/ "projects"
