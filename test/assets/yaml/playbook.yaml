---
- name: Set up the web servers
  hosts: web
  become: yes
  gather_facts: no
  vars:
    max_open_files: 10_000
    backup_at: 22:22
    raw_banner: !unsafe '{{ not a variable }}'
    db_password: !vault |
      $ANSIBLE_VAULT;1.1;AES256
      30313233343536373839
  tasks:
    # Readable by all.
    - name: Copy the page
      copy:
        src: index.html
        dest: "{{ web_root }}/index.html"
        mode: 0644
    - name: Start nginx
      service: { name: nginx, enabled: on }
